"""The published methods for a limit on working time (thesis chapter 3; 2011 paper, §3)."""
