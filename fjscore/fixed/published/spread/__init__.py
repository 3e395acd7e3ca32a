"""The published methods for a limit on spread time (thesis chapter 4; 2011 paper, §4)."""
