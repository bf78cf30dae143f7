import { inject, type InjectionKey, provide, reactive, watch } from 'vue'
import { POWER_ROLES, type Role, ROLE_NAMES } from '../../core/survey/columns/roles'
import {
  CHOICE_KEYS,
  defaultImportOptions,
  type FileKind,
  type ImportOptions,
  patchOptions,
} from '../../core/survey/options'
import type { ColumnPreview, ImportPreview, TablePreview } from '../../core/survey/preview'
import { adoptFiles, api, type FileRef, pickFiles } from '../api'
import { type Query, type Task, useQuery, useTask } from '../stores/tasks'

export interface DraftFile extends FileRef {
  kind: FileKind
  /** Its kind is to be taken from its columns, once they are known. */
  unsorted: boolean
}

export const KIND_LABELS: Record<FileKind, string> = {
  survey: 'Measurements',
  sites: 'Site list',
  'flight-log': 'Flight log',
  codebook: 'Codebook',
}

/** The files and settings of an import that hasn't happened yet, and what they would give. */
export interface Draft {
  files: DraftFile[]
  /** The file whose table is shown. */
  shownId: string | null
  options: ImportOptions
  /** Where the transmitter is to come from, which may be chosen before its file or position is given. */
  transmitter: 'columns' | 'site' | 'sites' | 'flight-log'
  preview: Query<ImportPreview & { fileIds: string[] }>
  /** Side work, such as taking in a file or saving a mapping. */
  task: Task
  request(): { files: { id: string; kind: FileKind }[]; options: ImportOptions }
  tableOf(id: string | null | undefined): TablePreview | null
  fileOf(kind: FileKind): DraftFile | undefined
  pick(kind: FileKind): Promise<void>
  drop(files: File[]): Promise<void>
  remove(...kinds: FileKind[]): void
  /** The kinds of file that give the transmitter, of which there can be one. */
  transmitterFiles(): FileKind[]
  patch(patch: Partial<ImportOptions>): void
  setRole(table: TablePreview, column: ColumnPreview, role: Role | null): void
}

const DRAFT: InjectionKey<Draft> = Symbol('import draft')
const PICKER_KINDS = { survey: 'measurements', sites: 'table', 'flight-log': 'flightLog', codebook: 'table' } as const
const isPower = (role: Role | null): boolean => POWER_ROLES.some((power) => power === role)

export function provideDraft(first: FileRef[]): Draft {
  const unsorted = (file: FileRef): DraftFile => ({ ...file, kind: 'survey', unsorted: true })
  const state = reactive({
    files: first.map(unsorted),
    shownId: first[0].id as string | null,
    options: defaultImportOptions(),
    transmitter: 'columns' as Draft['transmitter'],
  })
  const request: Draft['request'] = () =>
    JSON.parse(JSON.stringify({ files: state.files.map(({ id, kind }) => ({ id, kind })), options: state.options }))
  const task = useTask('Preparing the import')
  task.error = null
  const preview = useQuery(
    'Reading the files',
    () => (state.files.length > 0 ? request() : null),
    async (input, call) => ({ ...(await api.import.preview(input, call)), fileIds: input.files.map(({ id }) => id) }),
  )
  const tableOf: Draft['tableOf'] = (id) => preview.data?.tables[preview.data.fileIds.indexOf(id ?? '')] ?? null

  const transmitterFiles = (): FileKind[] => (state.options.flightEnd === 'rx' ? ['sites'] : ['sites', 'flight-log'])

  // Files dropped together sort themselves out, as long as one of them holds measurements.
  watch(
    () => preview.data,
    () => {
      const hasSurvey = state.files.some(({ id }) => tableOf(id)?.likelyKind === 'survey')
      for (const file of state.files.filter(({ id, unsorted }) => unsorted && tableOf(id))) {
        Object.assign(file, { unsorted: false, kind: (hasSurvey && tableOf(file.id)?.likelyKind) || file.kind })
        const has = (kind: FileKind): boolean => state.files.some((each) => each.kind === kind)
        if (has('sites') && has('flight-log')) state.options.flightEnd = 'rx'
        if (transmitterFiles().includes(file.kind)) state.options.site = null
      }
    },
  )
  watch(
    () => state.files.some(({ id }) => id === state.shownId),
    (present) => present || (state.shownId = state.files[0]?.id ?? null),
  )

  const remove: Draft['remove'] = (...kinds) => (state.files = state.files.filter(({ kind }) => !kinds.includes(kind)))
  const actions = {
    task,
    request,
    tableOf,
    remove,
    transmitterFiles,
    fileOf: (kind: FileKind) => state.files.find((file) => file.kind === kind),
    patch: (patch: Partial<ImportOptions>) => void (state.options = patchOptions(state.options, patch)),

    async pick(kind: FileKind) {
      const picked = (await task.run((call) => pickFiles(PICKER_KINDS[kind], call))) ?? []
      if (picked.length === 0) return
      if (transmitterFiles().includes(kind)) {
        remove(...transmitterFiles())
        state.options.site = null
      } else if (kind !== 'survey') remove(kind)
      state.files.push(...picked.map((file) => ({ ...file, kind, unsorted: false })))
      state.shownId ??= picked[0].id
    },

    async drop(files: File[]) {
      state.files.push(...((await task.run((call) => adoptFiles(files, call))) ?? []).map(unsorted))
      state.shownId ??= state.files[0]?.id ?? null
    },

    setRole(table: TablePreview, column: ColumnPreview, role: Role | null) {
      const key = CHOICE_KEYS[table.kind]
      if (!key) return
      const choices = state.options[key]
      // Null, and not just unset: detection would give the column its old role again.
      for (const old of ROLE_NAMES) {
        const replacedPower = isPower(role) && isPower(old) && choices[old]
        if (old === column.role || choices[old] === column.name || replacedPower) choices[old] = null
      }
      if (role) choices[role] = column.name
    },
  }
  const draft: Draft = Object.assign(state, actions, { preview })
  provide(DRAFT, draft)
  return draft
}

export const useDraft = (): Draft => inject(DRAFT) as Draft
