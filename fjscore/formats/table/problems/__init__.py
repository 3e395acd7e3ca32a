"""From columns with roles to an instance of each problem."""
