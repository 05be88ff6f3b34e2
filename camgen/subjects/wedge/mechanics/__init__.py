"""The impact of a butt on an elastic strip, and linear elasticity."""
