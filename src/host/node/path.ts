export { basename, dirname, isAbsolute, join, posix, relative, resolve, sep } from "node:path";
