"""What the working-time and spread-time methods share: identical machines with one time limit."""
