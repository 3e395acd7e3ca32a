"""The Compare page. The Experiments page shares some of its parts."""
