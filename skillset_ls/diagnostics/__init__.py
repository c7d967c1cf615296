"""What a check tells the user: findings, reports, and the rules that findings break."""
