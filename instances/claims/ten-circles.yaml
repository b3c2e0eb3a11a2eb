# Ten unit circles in a circle, rounded to four places as a paper might print them. They overlap.
container: {shape: circle, radius: 3.8131}
items:
  - {r: 1, x: -1.4519, y: 2.4094}
  - {r: 1, x: 2.2233, y: 1.7234}
  - {r: 1, x: 2.8066, y: -0.1897}
  - {r: 1, x: -2.5624, y: -1.1606}
  - {r: 1, x: -0.1597, y: 0.8829}
  - {r: 1, x: -1.1435, y: -2.5701}
  - {r: 1, x: 0.5161, y: 2.7653}
  - {r: 1, x: 0.1962, y: -1.0852}
  - {r: 1, x: 1.9712, y: -2.0069}
  - {r: 1, x: -2.6861, y: 0.8355}
