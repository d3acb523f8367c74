namespace Metaheur.Formats;

/// <summary>The group codes that mean the same in many records. Those of one record are explained beside it.</summary>
internal enum GroupCode
{
    RecordType = 0,
    Text = 1,
    Name = 2,
    OtherText = 3,
    Handle = 5,
    Layer = 8,
    VariableName = 9,
    PrimaryPoint = 10,
    Flags = 70,
    SubclassMarker = 100,
    DimensionStyleHandle = 105,
    Normal = 210,
    OwnerHandle = 330,
}

/// <summary>The syntax of DXF: a series of tags, each a group code on one line and its value on the next.</summary>
internal sealed class DxfTags(TextWriter writer)
{
    /// <summary>The owner of a record that has none.</summary>
    public const string NoOwner = "0";

    /// <summary>Above every handle that a drawing of one curve uses, as the header's $HANDSEED must be.</summary>
    public const string HandleSeed = "FFFF";

    /// <summary>The code of a point's y is this much above that of its x, and that of its z as much again.</summary>
    private const int NextCoordinate = 10;

    /// <summary>Handles of one digit are left for records that are referred to before they are written.</summary>
    private int nextHandle = 0x10;

    public string NewHandle()
    {
        string handle = $"{nextHandle:X}";
        nextHandle++;
        return handle;
    }

    public void Write(int code, object value) =>
        writer.WriteLine(string.Format(CultureInfo.InvariantCulture, "{0,3}\n{1}", code, value));

    public void Write(GroupCode code, object value) => Write((int)code, value);

    public void WriteAll(IEnumerable<(int Code, object Value)> tags)
    {
        foreach (var (code, value) in tags)
            Write(code, value);
    }

    public void WritePoint(GroupCode codeOfX, Point point)
    {
        Write(codeOfX, point.X);
        Write(codeOfX + NextCoordinate, point.Y);
        Write(codeOfX + (2 * NextCoordinate), point.Z);
    }

    /// <summary>Opens a record. Every one has a handle, by which others refer to it, and an owner.</summary>
    public void BeginRecord(string type, string handle, string owner, GroupCode handleCode = GroupCode.Handle)
    {
        Write(GroupCode.RecordType, type);
        Write(handleCode, handle);
        Write(GroupCode.OwnerHandle, owner);
    }

    public void WriteSection(string name, Action writeContents)
    {
        Write(GroupCode.RecordType, "SECTION");
        Write(GroupCode.Name, name);
        writeContents();
        Write(GroupCode.RecordType, "ENDSEC");
    }
}
