# Four treatments of the pandemic, on data that run past it. `outliers` gives the periods of the
# treatment that declares them by eye; the other three need none.
pandemic:
  peru:  # quarterly GDP to 2022Q1, seasonally adjusted by STL
    method: ucur2m
    start: 1992Q1  # after the hyperinflation, whose swings are of the pandemic's size
    outliers: [2020]
  us:  # quarterly GDP, unemployment and prices to 2025Q4
    method: okun
    start: 1960Q1
    outliers: [2020]
  country: ESP  # any country of AMECO's Autumn 2024 release
  ameco:
    method: production-function
    outliers: [2020, 2021]

# What config/quick.yaml changes.
quick:
  peru: {sampler: {particles: 200, runs: 2}}
