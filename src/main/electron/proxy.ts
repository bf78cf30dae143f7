/**
 * The variables that send Electron's download through the user's proxy: the environment's, or else the one in npm's
 * settings, which npm hands to the scripts that it runs. Its installer uses neither unless told to.
 */
export function proxySettings(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  // npm writes a setting that is turned off as "false" or "null".
  const first = (...names: string[]): string | undefined =>
    names.map((name) => env[name]).find((value) => value && value !== 'false' && value !== 'null')
  const urlOf = (proxy?: string): string | undefined => (!proxy || proxy.includes('://') ? proxy : `http://${proxy}`)
  const http = first('http_proxy', 'HTTP_PROXY', 'npm_config_proxy')
  const https = first('https_proxy', 'HTTPS_PROXY', 'npm_config_https_proxy') ?? http
  if (!https) return {}
  const settings = {
    http_proxy: urlOf(http ?? https),
    https_proxy: urlOf(https),
    no_proxy: first('no_proxy', 'NO_PROXY', 'npm_config_noproxy'),
  }
  // In both spellings, because Windows keeps only one of the two.
  const capitals = Object.entries(settings).map(([name, value]) => [name.toUpperCase(), value] as const)
  return { ...settings, ...Object.fromEntries(capitals), ELECTRON_GET_USE_PROXY: '1' }
}
