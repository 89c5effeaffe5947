// `#path` outside Node.
export { basename, dirname, isAbsolute, join, posix, relative, resolve, sep } from "pathe";
