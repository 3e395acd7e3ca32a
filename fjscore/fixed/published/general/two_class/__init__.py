"""Preemptive scheduling on two classes of machine (thesis §5.1.2)."""
