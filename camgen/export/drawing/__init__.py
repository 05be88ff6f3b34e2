"""Workshop drawings. A part or an assembly becomes marks on a sheet, and then DXF and PDF."""
