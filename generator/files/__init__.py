"""Reading and writing files, and the tables of students."""
