"""The set-up, which is planned before any toolpath: blank, workholding, tools and work zero."""
