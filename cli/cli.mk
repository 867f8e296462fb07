# The test of --shard runs under GNU parallel.
CI_PACKAGES += parallel
