import { expect, test } from 'vitest'
import { proxySettings } from './proxy'

test('with no proxy, or one that npm has turned off, nothing is set', () => {
  expect(proxySettings({ HTTPS_PROXY: '', npm_config_proxy: 'false' })).toEqual({})
})

test('the environment comes before npm’s settings, and a proxy needs no scheme', () => {
  const env = { HTTPS_PROXY: 'a.example:3128', npm_config_https_proxy: 'http://b.example', NO_PROXY: 'c.example' }
  expect(proxySettings(env)).toMatchObject({ https_proxy: 'http://a.example:3128', no_proxy: 'c.example' })
})

test('npm’s one proxy serves HTTPS too', () => {
  expect(proxySettings({ npm_config_proxy: 'http://b.example', npm_config_noproxy: 'c.example' })).toMatchObject({
    ELECTRON_GET_USE_PROXY: '1',
    HTTPS_PROXY: 'http://b.example',
    NO_PROXY: 'c.example',
  })
})
