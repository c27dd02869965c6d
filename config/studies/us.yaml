# Every method on the built-in US data. The keys are those of docs/adding-a-country.md under
# "The methods".
us:
  methods: all

# What config/quick.yaml changes.
quick:
  methods: [hp, kuttner, production-function, mvf, ucur2m, ll-msoe, vecm-gg, combined]
  specs:
    ucur2m: {sampler: {particles: 200, runs: 2}}
    ll-msoe: {sampler: {particles: 200, runs: 2}}
    vecm-gg: {draws: 199}
    combined: {methods: [hp, hamilton]}
