import { z } from 'zod'

export const PANEL_NAMES = ['steps', 'inspector', 'profile'] as const
export type PanelName = (typeof PANEL_NAMES)[number]

/** How the user left a panel around the map. A size of null follows the window. */
export const panelSchema = z.object({ sizePx: z.number().min(0).max(10_000).nullable(), folded: z.boolean() })
export type Panel = z.infer<typeof panelSchema>

export const panelsSchema = z.partialRecord(z.enum(PANEL_NAMES), panelSchema)
export type Panels = z.infer<typeof panelsSchema>
