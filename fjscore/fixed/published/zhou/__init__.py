"""Tactical scheduling with spread times: the methods of Zhou, Zhang, Chen and van de Velde."""

PAPER = "Zhou, Zhang, Chen and van de Velde (2014)"
