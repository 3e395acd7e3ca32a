"""The methods of Balas, Lancia, Serafini and Vazacopoulos (1998)."""
