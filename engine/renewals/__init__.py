"""A renewal beside the policy that it follows, and the five steps between them."""
