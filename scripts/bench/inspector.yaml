# The catalogue that the benchmarks run under.
features:
  dashboards: { name: View dashboards }
  export: { name: Export CSV }
  sso: { name: Single sign-on }
  projects: { name: Projects, type: limit }
  seats: { name: Seats, type: limit }
plans:
  free:
    features: [dashboards]
    limits: { projects: 3, seats: 1 }
  pro:
    stripe: [price_pro]
    features: [dashboards, export]
    limits: { projects: 20, seats: 5 }
  team:
    stripe: [price_team]
    features: [dashboards, export, sso]
    limits: { projects: unlimited, seats: quantity }
