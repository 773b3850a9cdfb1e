using System.Collections.Concurrent;
using System.Xml;
using System.Xml.XPath;

namespace StreamAverager.Lsl.Wire;

/// <summary>Evaluates the XPath predicates that come from the network against one stream's description. Thread-safe.</summary>
internal sealed class QueryMatcher(StreamInfo stream)
{
    private const int Remembered = 128;

    private readonly System.Xml.Linq.XDocument _document = new(StreamInfoXml.ToXml(stream));
    private readonly ConcurrentDictionary<string, bool> _answers = new();

    /// <summary>A predicate that is malformed or takes too many steps matches nothing.</summary>
    public bool Matches(string predicate)
    {
        if (predicate.Length > LslLimits.LineBytes)
            return false;
        if (_answers.Count > Remembered)
            _answers.Clear();
        return predicate is "" || _answers.GetOrAdd(predicate, Evaluate);
    }

    private bool Evaluate(string predicate)
    {
        try
        {
            return new MeteredNavigator(_document.CreateNavigator(), new Meter()).Evaluate($"boolean(/info[{predicate}])") is true;
        }
        catch (Exception error) when (error is XPathException or XmlException or ArgumentException)
        {
            return false;
        }
    }

    private sealed class Meter
    {
        private int _left = LslLimits.QuerySteps;

        public T Charge<T>(T result, int steps = 1) =>
            (_left -= steps) >= 0 ? result : throw new XPathException("The query takes too long.");
    }

    /// <summary>Counts every move, since nested paths make XPath's cost exponential in the length of a query.</summary>
    private sealed class MeteredNavigator(XPathNavigator inner, Meter meter) : XPathNavigator
    {
        private XPathNavigator Inner => inner;

        public override string Value => inner.Value is var text ? meter.Charge(text, 1 + text.Length) : "";

        public override string BaseURI => inner.BaseURI;

        public override bool IsEmptyElement => inner.IsEmptyElement;

        public override string LocalName => inner.LocalName;

        public override string Name => inner.Name;

        public override string NamespaceURI => inner.NamespaceURI;

        public override XmlNameTable NameTable => inner.NameTable;

        public override XPathNodeType NodeType => inner.NodeType;

        public override string Prefix => inner.Prefix;

        public override XPathNavigator Clone() => meter.Charge(new MeteredNavigator(inner.Clone(), meter));

        public override bool IsSamePosition(XPathNavigator other) => other is MeteredNavigator that && inner.IsSamePosition(that.Inner);

        public override bool MoveTo(XPathNavigator other) => meter.Charge(other is MeteredNavigator that && inner.MoveTo(that.Inner));

        public override bool MoveToFirstAttribute() => meter.Charge(inner.MoveToFirstAttribute());

        public override bool MoveToNextAttribute() => meter.Charge(inner.MoveToNextAttribute());

        public override bool MoveToFirstChild() => meter.Charge(inner.MoveToFirstChild());

        public override bool MoveToNext() => meter.Charge(inner.MoveToNext());

        public override bool MoveToPrevious() => meter.Charge(inner.MoveToPrevious(), steps: 100); // It walks from the first sibling.

        public override bool MoveToParent() => meter.Charge(inner.MoveToParent());

        public override bool MoveToFirstNamespace(XPathNamespaceScope namespaceScope) => false;

        public override bool MoveToNextNamespace(XPathNamespaceScope namespaceScope) => false;

        public override bool MoveToId(string id) => false;
    }
}
