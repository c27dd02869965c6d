# The European Commission's gaps from its own files. The method's constants are in config/eucam.yaml.
eucam:
  vintage: 2021-spring  # or 2020-spring
  countries: all  # or a list, such as [DEU, FRA]
  jobs: 2  # the countries are shared among this many jobs; results do not depend on it
  widening: 2  # the sensitivity run divides lower variance bounds by this and multiplies upper ones
  sampler: null  # {particles: ..., runs: ...} for trend TFP; null keeps that of config/eucam.yaml

# What config/quick.yaml changes.
quick:
  countries: [DEU, IRL]
  jobs: 1
  sampler: {particles: 500, runs: 2}
