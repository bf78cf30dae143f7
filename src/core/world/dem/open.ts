import { InputError } from '../../common/errors'
import { formatOf, isSidecar } from '../file-formats'
import type { SourceFile } from '../source-file'
import { openAsciiGrid } from './ascii-grid'
import type { Dem } from './dem'
import { openHgt } from './hgt'

/** The headers of terrain files. Their sidecars may be among them. */
export async function openDems(files: readonly SourceFile[]): Promise<Dem[]> {
  const unfit = ({ name }: SourceFile): InputError =>
    new InputError(`${name} is not terrain. Give a GeoTIFF of heights, an SRTM .hgt tile or an ESRI ASCII grid.`)
  const dems: Dem[] = []
  for (const file of files.filter(({ name }) => !isSidecar(name))) {
    const format = await formatOf(file)
    if (format === 'tiff') dems.push(await (await import('./geotiff')).openGeoTiffDem(file, files))
    else if (format === 'hgt') dems.push(openHgt(file))
    else if (format === 'asc') dems.push(await openAsciiGrid(file, files))
    else throw unfit(file)
  }
  if (dems.length === 0) throw unfit(files[0])
  return dems
}
