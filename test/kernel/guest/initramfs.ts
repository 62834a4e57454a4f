import { chmod, copyFile, mkdir, readFile, writeFile } from 'node:fs/promises'
import { basename, join } from 'node:path'
import { runTool } from '../../../board/debian/tool.ts'

/** What it takes to reach the host's files and forwarded ports. */
const BOOT_MODULES = ['virtio_pci', 'virtio_net', '9pnet_virtio', '9p', 'overlay']

export const quoted = (word: string) => `'${word.replaceAll("'", `'\\''`)}'`

/** Writes `folder`/initramfs, for a guest that may write to `shared`. */
export async function makeInitramfs(kernel: string, shared: string, folder: string) {
  const root = join(folder, 'root')
  for (const name of ['bin', 'dev', 'modules']) await mkdir(join(root, name), { recursive: true })
  await copyFile(join(kernel, 'bin/busybox'), join(root, 'bin/busybox'))
  await copyFile(new URL('init.sh', import.meta.url), join(root, 'init'))
  await chmod(join(root, 'init'), 0o755)

  const settings = { KERNEL: kernel, SHARED: shared, HOST_PATH: `${process.env.PATH}:/usr/sbin:/sbin` }
  const lines = Object.entries(settings).map(([name, value]) => `${name}=${quoted(value)}\n`)
  await writeFile(join(root, 'settings'), lines.join(''))

  for (const [index, path] of (await inLoadingOrder(kernel)).entries())
    await copyFile(path, join(root, 'modules', `${String(index).padStart(2, '0')}-${basename(path)}`))
  await runTool('sh', ['-c', 'find . | cpio --quiet -o -H newc -R 0:0 >../initramfs'], { cwd: root })
}

async function inLoadingOrder(kernel: string) {
  const release = await readFile(join(kernel, 'release'), 'utf8')
  const plan = await runTool('/sbin/modprobe', ['-d', kernel, '-S', release, '--show-depends', '-a', ...BOOT_MODULES])
  return [...new Set([...plan.matchAll(/^insmod (.+\.ko)/gm)].flatMap(([, path]) => path ?? []))]
}
