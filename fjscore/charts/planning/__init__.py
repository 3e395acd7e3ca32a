"""Charts that go with a planner's questions."""
