' Written by `kpension install`, and replaced by the next. It only passes values on.
' VBA support makes a reference arrive as a range, so that empty and error cells can be seen.
Option VBASupport 1
Option Explicit

Global KpensionFunctions As Object
Global KpensionOutside As Object
Global KpensionHasTriedOutside As Boolean

Private Function KpensionScript(entry As String) As Object
    Dim factory As Object
    If KpensionOutside Is Nothing Then
        On Error GoTo NoPythonInside
        Set factory = GetDefaultContext().getValueByName( _
            "/singletons/com.sun.star.script.provider.theMasterScriptProviderFactory")
        Set KpensionScript = factory.createScriptProvider("").getScript( _
            "vnd.sun.star.script:kpension_bridge.py$" & entry & "?language=Python&location=user")
        Exit Function
NoPythonInside:
        Resume Outside
Outside:
        On Error GoTo 0
        KpensionStartOutside
    End If
    Set KpensionScript = KpensionOutside.getInstance(entry)
End Function

' See outside.py. After one failure it is not tried again, or every cell would wait for it.
Private Sub KpensionStartOutside()
    Dim loader As String, pipe As String, connection As Object, bridge As Object, deadline As Date
    loader = CreateUnoService("com.sun.star.util.PathSubstitution").substituteVariables( _
        "$(user)/Scripts/python/kpension_bridge.py", True)
    If KpensionHasTriedOutside Or Not FileExists(loader) Then Err.Raise 429
    If Not FileExists("/usr/bin/python3") Then Err.Raise 429
    KpensionHasTriedOutside = True
    pipe = "kpension" & Hex(GetSystemTicks()) & Hex(Int(Rnd() * 1000000000))
    Shell "/usr/bin/python3", 0, "-I """ & ConvertFromURL(loader) & """ " & pipe
    deadline = DateAdd("s", 8, Now)
    On Error Resume Next
    Do While connection Is Nothing And Now < deadline
        Set connection = CreateUnoService("com.sun.star.connection.Connector").connect( _
            "pipe,name=" & pipe)
    Loop
    On Error GoTo 0
    Set bridge = CreateUnoService("com.sun.star.bridge.BridgeFactory").createBridge( _
        "", "urp", connection, Nothing)
    bridge.getInstance("attach").invoke(Array(GetDefaultContext()), Array(), Array())
    Set KpensionOutside = bridge
End Sub

' A request holds a bit for each argument that is the value of one cell, and then the arguments.
' It is flat, as every array and object takes long to cross to Python.
' Each statement takes long too, so the usual case, a cell with a number, is kept short.
Private Sub KpensionPass(request As Variant, position As Integer, argument As Variant)
    Dim cells As Object, value As Variant
    If Not IsObject(argument) Or IsArray(argument) Then
        request(position + 1) = argument
        Exit Sub
    End If
    ' Asking for values or errors makes Calc calculate these cells now. If they called one of our
    ' functions while Python was running, LibreOffice would crash.
    ' A dot after `argument` would make Basic take every argument for an object.
    Set cells = argument
    If cells.Count = 1 Then
        ' This is the quickest way to a number, but it gives 0 for an error.
        value = cells.Value
        If VarType(value) <> 5 Then value = 0
        If value = 0 Then value = KpensionContent(cells.CellRange)
    End If
    If IsEmpty(value) Then
        Set cells = cells.CellRange
        cells.queryFormulaCells(4)
        Set request(position + 1) = cells
    Else
        request(0) = request(0) + 2 ^ position
        request(position + 1) = value
    End If
End Sub

' Empty for an error.
Private Function KpensionContent(cell As Object) As Variant
    Dim rows As Variant, row As Variant
    rows = cell.getDataArray()
    row = rows(0)
    KpensionContent = row(0)
End Function

Private Function KpensionTable(rows As Variant) As Variant
    Dim row As Variant, r As Long, c As Long
    row = rows(0)
    Dim cells(UBound(rows), UBound(row)) As Variant
    For r = 0 To UBound(rows)
        row = rows(r)
        For c = 0 To UBound(row)
            cells(r, c) = row(c)
        Next c
    Next r
    KpensionTable = cells
End Function

Private Function KpensionCall(functionName As String, request As Variant) As Variant
    Dim result As Variant
    On Error GoTo Failed
    If KpensionFunctions Is Nothing Then
        Set KpensionFunctions = KpensionScript("functions").invoke(Array(), Array(), Array())
    End If
    result = KpensionFunctions.callFunction(functionName, request)
    If IsArray(result) Then KpensionCall = KpensionTable(result) Else KpensionCall = result
    Exit Function
Failed:
    ' Calc shows #VALUE! for this, where an error of Basic would leave the cell empty.
    Dim threeDimensions(0, 0, 0) As Variant
    KpensionCall = threeDimensions
End Function

Private Sub KpensionPress(button As String)
    On Error GoTo Failed
    KpensionScript("press").invoke(Array(button, StarDesktop.CurrentComponent), Array(), Array())
    Exit Sub
Failed:
    MsgBox "kpension could not be reached. Run `kpension doctor` to find the cause." _
        & Chr(10) & Chr(10) & Left(Error$, 600), 48, "kpension"
End Sub

Sub KpensionOpened(happening As Object)
    ' Every document comes by here: one must still open when kpension has been removed.
    On Error Resume Next
    KpensionScript("opened").invoke(Array(happening.Source), Array(), Array())
End Sub
