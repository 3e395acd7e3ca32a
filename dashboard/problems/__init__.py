"""What the pages know about each problem: its editors, figures and views."""
