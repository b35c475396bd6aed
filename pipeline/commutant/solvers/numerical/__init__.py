"""The route that the path trackers share: from floating-point endpoints to exact points."""
