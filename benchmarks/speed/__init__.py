"""Times the product beside two peers, and at scale: `python -m benchmarks.speed`."""
