"""Every clause of the language, a module for each family. docs/architecture.md adds one."""
