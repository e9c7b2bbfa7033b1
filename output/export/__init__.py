"""The problems of a sheet for Moodle, ILIAS, a web page and a lecturer's own LaTeX."""
