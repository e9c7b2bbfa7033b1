"""The use cases, which the commands and the API both call."""
