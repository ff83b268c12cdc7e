await import("./setup.js");

// npm runs scripts in the project's root, but the user's file names are relative to where they typed the command.
process.env.PATHMEND_DATA ??= `${process.cwd()}/data`;
// The log is for operators. Someone trying Pathmend out needs only its failures.
process.env.PATHMEND_LOG_LEVEL ??= "error";
process.chdir(process.env.INIT_CWD ?? ".");
process.argv.splice(2, 0, "serve");
await import("../bin/pathmend.js");
