import { z } from 'zod'
import { antennaSchema } from '../radio/schema'
import { ROLE_NAMES, UNITS, unitsOf } from './columns/roles'

export const FILTER_TESTS = ['=', '!=', '>=', '<='] as const
export const SEPARATORS = ['comma', 'semicolon', 'tab', 'bar', 'space'] as const
export const DATUMS = ['ground', 'take-off', 'sea'] as const
export const TIME_UNITS = Object.keys(UNITS.time) as [keyof typeof UNITS.time]

/** What a file given to an import holds. All but `survey` are companions, and come once at most. */
export const FILE_KINDS = ['survey', 'sites', 'flight-log', 'codebook'] as const
export type FileKind = (typeof FILE_KINDS)[number]

/** The option that holds the user's choice of columns for each kind of file. */
export const CHOICE_KEYS = {
  survey: 'columns',
  sites: 'siteColumns',
  'flight-log': 'flightColumns',
  codebook: null,
} as const

const roleSchema = z.enum(ROLE_NAMES)
/** The header of each role that isn't left to detection. Null means that no column has the role. */
const columnsSchema = z.partialRecord(roleSchema, z.string().nullable()).default(() => ({}))
const optional = <T extends z.ZodType>(schema: T): z.ZodDefault<z.ZodNullable<T>> => schema.nullable().default(null)
const heightSchema = z.number().min(-100_000).max(100_000)
const dbmSchema = z.number().min(-300).max(150)

/** Everything that says how files are read, and so also a saved mapping. It holds no path. Null means "detect it". */
export const importOptionsSchema = z.strictObject({
  columns: columnsSchema,
  units: z
    .partialRecord(roleSchema, z.string())
    .refine(
      (units) => ROLE_NAMES.every((role) => units[role] === undefined || Object.hasOwn(unitsOf(role), units[role])),
      'a unit does not suit its role',
    )
    .default(() => ({})),
  /** A row must match one of a column's `=` filters, and every other filter. */
  filters: z.array(z.object({ column: z.string(), test: z.enum(FILTER_TESTS), value: z.string() })).default(() => []),
  /** Power values that mean "no measurement", beyond the usual ones. */
  missingValues: z.array(z.number()).default(() => []),
  averageRepeats: z.boolean().default(true),

  /** Of x and y columns: "EPSG:n", a PROJ string or WKT. */
  crs: optional(z.string()),
  /** Whether x and y columns hold the easting and then the northing, or the other way round. */
  axes: optional(z.enum(['en', 'ne'])),
  /** A fixed transmitter, in the coordinates of the UE's columns. */
  site: optional(z.tuple([z.number(), z.number(), heightSchema])),
  /** Keeps the rows of cells that a site list or the file's own columns don't place. A file that places none needs no option. */
  locateSites: z.boolean().default(false),
  /** Heights above ground for every row, in place of a column. */
  txHeightM: optional(heightSchema),
  rxHeightM: optional(heightSchema),
  /** Added to heights that come from a file. */
  txOffsetM: heightSchema.default(0),
  rxOffsetM: heightSchema.default(0),
  /** What each end's heights are measured from. */
  txDatum: optional(z.enum(DATUMS)),
  rxDatum: optional(z.enum(DATUMS)),
  /** Added to every row's yaw. */
  headingDeg: z.number().default(0),

  txPowerDbm: optional(dbmSchema),
  sensitivityDbm: optional(dbmSchema),
  frequencyGhz: optional(z.number().positive()),
  /** A codebook file takes its place. */
  antenna: optional(antennaSchema),
  firstBeam: optional(z.literal([0, 1])),

  siteColumns: columnsSchema,
  flightColumns: columnsSchema,
  /** The end that a flight log moves. Unless it is given, that is the UE beside a site or a site list. */
  flightEnd: optional(z.enum(['tx', 'rx'])),
  flightTimeUnit: optional(z.enum(TIME_UNITS)),
  /** Added to the survey's times to put them on the flight log's clock. */
  clockOffsetS: z.number().default(0),
  /** The longest time between two fixes of a flight log that is interpolated. */
  maxGapS: z.number().positive().default(5),

  encoding: optional(z.string()),
  separator: optional(z.enum(SEPARATORS)),
  decimal: optional(z.enum(['point', 'comma'])),
  dateOrder: optional(z.enum(['dmy', 'mdy'])),
  sheet: optional(z.string()),
  /** The sheets of companion workbooks. */
  sheets: z.partialRecord(z.enum(FILE_KINDS), z.string()).default(() => ({})),
})

export type ImportOptions = z.infer<typeof importOptionsSchema>
export type Filter = ImportOptions['filters'][number]
export type ColumnChoices = ImportOptions['columns']

export const defaultImportOptions = (): ImportOptions => importOptionsSchema.parse({})

/** `options` with some settings changed. Columns and units are changed role by role. */
export const patchOptions = (options: ImportOptions, patch: Partial<ImportOptions>): ImportOptions => ({
  ...options,
  ...patch,
  columns: { ...options.columns, ...patch.columns },
  units: { ...options.units, ...patch.units },
  siteColumns: { ...options.siteColumns, ...patch.siteColumns },
  flightColumns: { ...options.flightColumns, ...patch.flightColumns },
  sheets: { ...options.sheets, ...patch.sheets },
})
