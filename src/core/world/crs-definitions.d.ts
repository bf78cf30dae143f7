declare module 'proj4js-definitions' {
  const table: [code: string, projString: string][]
  export default table
}
