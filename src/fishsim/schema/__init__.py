"""What a config may say. Nothing here computes a result or imports more than pydantic."""
