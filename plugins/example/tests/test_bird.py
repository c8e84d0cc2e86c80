from detzoo_oracle import suite

test_bird = suite("bird")
