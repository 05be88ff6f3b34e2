"""The design's cam, analysed with the mechanics of the track and the needle."""
