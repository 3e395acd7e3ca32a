"""Charts that show how one method works, mostly for the lessons."""
