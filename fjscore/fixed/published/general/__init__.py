"""General weights and eligibility: the methods of Türsel Eliiyi (2004), chapter 5."""
