/** The cost of flying between two stops by their indices. The take-off is `undefined`. */
export type Cost = (from: number | undefined, to: number | undefined) => number

const TRIES = 20

function nearestNeighbourOrder(stops: readonly number[], first: number, cost: Cost): number[] {
  const left = new Set(stops)
  const order = [first]
  while (left.delete(order[order.length - 1]) && left.size > 0) {
    const here = order[order.length - 1]
    order.push([...left].reduce((a, b) => (cost(here, b) < cost(here, a) ? b : a)))
  }
  return order
}

/** 2-opt: reverses stretches of the route for as long as that shortens it. */
function untangle(order: number[], cost: Cost): number[] {
  for (let improved = true; improved;) {
    improved = false
    for (let i = 0; i < order.length - 1; i++) {
      for (let j = i + 1; j < order.length; j++) {
        const [before, after] = [order[i - 1], order[j + 1]]
        const saved = cost(before, order[i]) + cost(order[j], after) - cost(before, order[j]) - cost(order[i], after)
        if (saved <= 1e-6) continue
        order.splice(i, j - i + 1, ...order.slice(i, j + 1).reverse())
        improved = true
      }
    }
  }
  return order
}

/** An order that makes a cheap round trip from the take-off, with its nearer end first. The cost is the same both ways. */
export function flyingOrder(stops: readonly number[], cost: Cost): number[] {
  const total = (order: number[]): number =>
    order.reduce((sum, to, i) => sum + cost(order[i - 1], to), cost(order.at(-1), undefined))
  const best = stops
    .slice(0, TRIES)
    .map((first) => untangle(nearestNeighbourOrder(stops, first, cost), cost))
    .reduce((a, b) => (total(b) < total(a) ? b : a))
  return cost(undefined, best[0]) > cost(undefined, best.at(-1)) ? best.reverse() : best
}
