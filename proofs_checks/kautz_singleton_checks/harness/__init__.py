"""How checks are run and reported: on processes or a cluster, within a time limit, and as JUnit."""
