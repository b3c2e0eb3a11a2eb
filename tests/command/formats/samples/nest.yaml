format: 3
name: nest
container: {shape: polygon, vertices: [[0, 0], [20, 0], [20, 6, 0.25], [14, 12], [0, 12]], holes: [[[17, 1], [18, 1], [18, 2]]]}
clearance: 0.1
items:
  - {shape: polygon, vertices: [[4, 0, 1], [-4, 0, 1]], holes: [[[3, 0, 1], [-3, 0, 1]]], x: 5, y: 5, theta: 0, sheet: 1, name: gasket}
  - {r: 2.5, x: 5, y: 5, sheet: 1}
  - {shape: polygon, vertices: [[0, 0], [6, 0], [6, 1], [1, 1], [1, 4], [0, 4]], x: 8, y: 2, theta_deg: 90, sheet: 2, rotations_deg: [0, 90]}
  - {shape: rectangle, width: 2, height: 4, x: 0, y: 11, theta: 0, keep_out: true, name: clamp}
  - {r: 1, x: 2, y: 2, sheet: 2, keep_out: true}
