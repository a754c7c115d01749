"""A digital twin for city deliveries."""
