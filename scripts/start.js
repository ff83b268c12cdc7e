await import("./setup.js");

// npm runs scripts in the project's root, but the user's file names are relative to where they typed the command.
process.env.PATHMEND_DATA ??= `${process.cwd()}/data`;
process.chdir(process.env.INIT_CWD ?? ".");
process.argv.splice(2, 0, "serve");
await import("../bin/pathmend.js");
