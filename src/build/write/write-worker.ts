import { nodeFileSystem } from "../../host/node/file-system.ts";
import { answerQuestions } from "../../host/node/threads.ts";
import { writeFile, type FileToWrite, type WriterAnswer } from "./file-writer.ts";
import { OutFolder } from "./out-folder.ts";
import { asUserError } from "../report.ts";

function writeBatch(folder: OutFolder, files: FileToWrite[]): WriterAnswer {
  try {
    return { written: files.map((file) => writeFile(folder, file)) };
  } catch (error) {
    const known = asUserError(error);
    if (!known) throw error;
    return { failure: known.diagnostics };
  }
}

await answerQuestions((out: string) => {
  const folder = new OutFolder(nodeFileSystem, out);
  return (files: FileToWrite[]) => writeBatch(folder, files);
});
