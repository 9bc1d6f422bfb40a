"""Runs an adaptive design, such as `search`: first its trials, and then the points that it chooses."""
