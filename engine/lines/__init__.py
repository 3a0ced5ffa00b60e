"""What every line is made with: loss costs, pricing, results and notices."""
