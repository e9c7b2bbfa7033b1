"""What problem and sheet files may hold."""
