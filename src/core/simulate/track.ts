/** Where a track is at some distance along it, and the first two derivatives of that by the distance. */
export interface TrackPoint {
  x: number
  y: number
  dx: number
  dy: number
  ddx: number
  ddy: number
}

/** A line over the ground, made of straight legs. It runs straight on beyond both ends. */
export class Track {
  private readonly xs: number[]
  private readonly ys: number[]
  private readonly reachedM = [0]
  /** The unit direction of each leg. */
  private readonly easts: number[] = []
  private readonly norths: number[] = []

  constructor(x: number, y: number) {
    this.xs = [x]
    this.ys = [y]
  }

  get lengthM(): number {
    return this.reachedM[this.easts.length]
  }

  lineTo(x: number, y: number): void {
    const last = this.easts.length
    const legM = Math.hypot(x - this.xs[last], y - this.ys[last])
    if (legM === 0) return
    this.reachedM.push(this.lengthM + legM)
    this.easts.push((x - this.xs[last]) / legM)
    this.norths.push((y - this.ys[last]) / legM)
    this.xs.push(x)
    this.ys.push(y)
  }

  private legAt(distanceM: number): number {
    let [low, high] = [0, this.easts.length - 1]
    while (low < high) {
      const middle = (low + high + 1) >> 1
      if (this.reachedM[middle] <= distanceM) low = middle
      else high = middle - 1
    }
    return low
  }

  /**
   * The track's mean over `blendM` either side of a distance. That makes each corner a parabola, taken at less than
   * full speed, which strays at most `blendM / 2` from the legs.
   */
  at(distanceM: number, blendM = 0): TrackPoint {
    const { easts, norths, reachedM } = this
    const leg = this.legAt(distanceM - blendM)
    const [dx, dy, alongM] = [easts[leg] ?? 0, norths[leg] ?? 0, distanceM - reachedM[leg]]
    const point = { x: this.xs[leg] + alongM * dx, y: this.ys[leg] + alongM * dy, dx, dy, ddx: 0, ddy: 0 }
    for (let next = leg + 1; next < easts.length && reachedM[next] < distanceM + blendM; next++) {
      const intoM = distanceM + blendM - reachedM[next]
      const ddx = (easts[next] - easts[next - 1]) / (2 * blendM)
      const ddy = (norths[next] - norths[next - 1]) / (2 * blendM)
      point.x += (ddx * intoM ** 2) / 2
      point.y += (ddy * intoM ** 2) / 2
      point.dx += ddx * intoM
      point.dy += ddy * intoM
      point.ddx += ddx
      point.ddy += ddy
    }
    return point
  }
}
