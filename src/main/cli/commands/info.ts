import { lengthText } from '../../../core/common/text'
import { frameName, placeText } from '../../../core/world/frame'
import { heightRangeOf } from '../../../core/world/terrain'
import { ITEM_KINDS, pickModel, staleReason } from '../../../core/project/items'
import { outdatedReason } from '../../../core/project/results'
import type { Item, Project } from '../../../core/project/types'
import { openProject } from '../../files/project-file'
import type { CliCommand } from '../command'
import { draftJson } from '../draft-report'
import { formatCount, formatFixed, formatTable } from '../format'
import { modelJson } from '../model-report'

function modelTable(project: Project): string {
  if (project.models.length === 0) return 'The project has no trained model.'
  const active = pickModel(project)
  return formatTable([
    ['Model', 'method', 'links', 'held-out RMSE [dB]', 'kNN [dB]', ''],
    ...project.models.map((item, index) => {
      const marks = [item === active && 'active', staleReason(project, item) && 'stale'].filter(Boolean)
      if (item.model.method === 'draft')
        return [`${index + 1} ${item.name}`, 'draft', '0', '', '', ['uncalibrated', ...marks].join(', ')]
      const { settings, links, validation } = item.model
      const errors = [validation, validation.baselines.knn].map(({ rmseDb }) => formatFixed(rmseDb))
      return [`${index + 1} ${item.name}`, settings.method, formatCount(links), ...errors, marks.join(', ')]
    }),
  ])
}

export const command: CliCommand<[project: string], object> = {
  declare(info) {
    info.description('list what a project holds').argument('<project>', 'a .beamscape file')
  },

  async run([path]) {
    const project = await openProject(path)
    const about = (item: Item): object => ({
      name: item.name,
      createdAt: item.createdAt,
      stale: (staleReason(project, item) ?? outdatedReason(project, item)) !== null,
    })
    const surveys = project.surveys.map(({ survey, ...item }) => ({
      ...about(item),
      links: survey.count,
      coordinates: frameName(survey.frame),
      frame: survey.frame,
    }))
    const models = project.models.map((item) => ({
      ...about(item),
      active: item === pickModel(project),
      ...(item.model.method === 'draft' ? draftJson(item.model) : modelJson(item.model)),
      warnings: item.model.warnings,
    }))
    const terrains = project.terrains.map((item) => {
      const { files, sourceCellM, warnings, terrain } = item
      const { cellM, columns, rows } = terrain.grid
      return { ...about(item), files, sourceCellM, cellM, columns, rows, ...heightRangeOf(terrain), warnings }
    })
    const others = ITEM_KINDS.filter((kind) => kind !== 'surveys' && kind !== 'models' && kind !== 'terrains')
    const lines = [
      ...project.surveys.map(
        ({ name, survey }) => `Survey ${name}: ${formatCount(survey.count)} links, ${placeText(survey.frame)}`,
      ),
      ...terrains.map(
        ({ columns, rows, cellM, lowestM, highestM }, index) =>
          `Terrain ${project.terrains[index].name}: ${formatCount(columns)} × ${formatCount(rows)} cells of ${lengthText(cellM)}, ` +
          `${Math.round(lowestM)} to ${Math.round(highestM)} m above sea level`,
      ),
      ...others
        .filter((kind) => project[kind].length > 0)
        .map((kind) => `${kind[0].toUpperCase()}${kind.slice(1)}: ${project[kind].map(({ name }) => name).join(', ')}`),
    ]
    return {
      json: {
        surveys,
        models,
        terrains,
        ...Object.fromEntries(others.map((kind) => [kind, project[kind].map(about)])),
      },
      text: [lines.join('\n'), modelTable(project)].filter(Boolean).join('\n\n'),
    }
  },
}
