"""The Gantt chart of the Schedule tab. The server arranges and judges; ``browser/`` draws."""
