"""From config to runs: the schema, designs, planning into shards and running them."""
