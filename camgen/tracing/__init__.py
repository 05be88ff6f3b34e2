"""From a cam in hand to a design: its faces are read, and the butt's path is fitted to them."""
