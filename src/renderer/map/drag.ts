import type { Spot } from './viewport'

/** A press that moves less than this is a click. */
const SLOP_PX = 3

interface DragHandlers {
  /** Gets the pixels moved since the press. */
  move(byPx: Spot): void
  end(outcome: 'click' | 'drag' | 'lost', event: PointerEvent): void
}

/** Follows the pointer from a press to its release, wherever it goes. */
export function followDrag(press: PointerEvent, { move, end }: DragHandlers): void {
  const target = press.currentTarget as HTMLElement
  const listening = new AbortController()
  const { signal } = listening
  let moved = false

  function onMove(event: PointerEvent): void {
    const byPx = { x: event.clientX - press.clientX, y: event.clientY - press.clientY }
    moved ||= Math.hypot(byPx.x, byPx.y) > SLOP_PX
    if (moved) move(byPx)
  }

  function onEnd(event: PointerEvent): void {
    listening.abort()
    end(event.type !== 'pointerup' ? 'lost' : moved ? 'drag' : 'click', event)
  }

  target.setPointerCapture(press.pointerId)
  // On the window, so that the drag still ends if its target is removed meanwhile.
  addEventListener('pointermove', onMove, { signal })
  addEventListener('pointerup', onEnd, { signal })
  addEventListener('pointercancel', onEnd, { signal })
}
