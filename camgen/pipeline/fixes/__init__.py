"""From what checks propose to the fixes that were tried on the design and found to work."""

from camgen.pipeline.fixes.search import with_fixes as with_fixes
