# An example for mood-replica.service and Litestream 0.3.13, which replica.md explains. Copy it to
# litestream.yml beside mood.toml, readable only by root and the group mood, and keep one replica.
logging:
  # At "info" there are two lines a second.
  level: warn

dbs:
  # The file itself, and not a link to it. Leave meta-path unset: mood looks for that folder.
  - path: /var/lib/mood/world.sqlite
    # Empty the log only when it is long. In a short one, new commits can overwrite frames that
    # Litestream has yet to read.
    checkpoint-interval: 0s
    # Past this length Litestream keeps the server from writing until the log is empty, which a
    # backup that is being read prevents. Its default, 40 MB, is too soon for that. This is 400 MB.
    max-checkpoint-page-count: 100000
    replicas:
      # A folder on another machine's disk. The unit needs it in ReadWritePaths=.
      - path: /mnt/replica/world
        sync-interval: 1s
        snapshot-interval: 6h
        retention: 24h

      #- type: sftp
      #  host: standby.example.org:22
      #  user: replica
      #  key-path: /etc/mood/replica.key
      #  path: /srv/replica/world
      #  snapshot-interval: 6h
      #  retention: 24h

      #- type: s3
      #  bucket: my-moo
      #  path: world
      #  region: eu-west-1
      #  access-key-id: KEY
      #  secret-access-key: SECRET
      #  snapshot-interval: 6h
      #  retention: 24h
