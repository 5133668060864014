"""The choice of sizes and bars for footings."""
