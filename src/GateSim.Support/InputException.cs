namespace GateSim.Netlists;

/// <summary>A user's file, name or option value cannot be used. The message names the place and the cause.</summary>
public sealed class InputException : Exception
{
    /// <summary>Reports a fault that lies in no file.</summary>
    public InputException(string cause)
        : base(cause) { }

    /// <summary>Reports a fault in a file, at a line counted from 1, or in the file as a whole.</summary>
    public InputException(string file, int? line, string cause)
        : base(line is null ? $"{file}: {cause}" : $"{file}:{line}: {cause}")
    {
        File = file;
        Line = line;
    }

    /// <summary>The file at fault, if there is one.</summary>
    public string? File { get; }

    /// <summary>The line at fault, counted from 1, if there is one.</summary>
    public int? Line { get; }
}
