"""The maps of which policy is best, over the load and the value of service. They need NumPy."""
