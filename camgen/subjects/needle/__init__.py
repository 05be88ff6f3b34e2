"""The loads that a track puts on a needle: running forces, impacts and stress waves."""
