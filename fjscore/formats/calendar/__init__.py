"""iCalendar files: each occurrence of an event is a fixed job."""
