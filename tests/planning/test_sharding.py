"""The division of runs into shards."""

from fishsim.planning.sharding import Group, Shard, cover


def test_finished_shards_are_used_where_they_fit():
    group = Group("0" * 16, 0, 10, seconds=0.1, megabytes=0)

    def ranges(replicates, *finished):
        return [shard[1:] for shard in cover([group], replicates, [Shard(group.digest, *ends) for ends in finished])]

    assert ranges(20) == [(0, 20)]
    assert ranges(50, (0, 20)) == [(0, 20), (20, 50)]
    assert ranges(10, (0, 20)) == [(0, 10)]
    assert ranges(20, (0, 20), (20, 50)) == [(0, 20)]
    assert ranges(50, (20, 30)) == [(0, 20), (20, 30), (30, 50)]
    assert ranges(250) == [(0, 84), (84, 167), (167, 250)]
    assert len(ranges(1_000_000)) <= 201
