"""Catalyst's answers to the `call` cases, as spec/conformance/type-rules.ts gives ours."""

from pyspark.errors import PySparkException

FAMILIES = {
    "numeric": "NumericType",
    "integral": "IntegralType",
    "decimal": "DecimalType",
    "timestamp": "AnyTimestampType",
}
MODES = ["ANSI", "LEGACY", "TRY"]


class TypeRules:
    def __init__(self, spark):
        self.spark = spark
        self.sql = spark._jvm.org.apache.spark.sql
        self.expressions = self.sql.catalyst.expressions
        self.coercions = [self.sql.catalyst.analysis.AnsiTypeCoercion, self.sql.catalyst.analysis.TypeCoercion]

    def cast(self, source, target, text):
        return [self._cast_text(source, target, text, mode) for mode in MODES]

    def castIsNullable(self, source, target):
        column, target = self._column(source), self._type(target)
        return [self._cast_is_nullable(column, target, mode) for mode in MODES]

    def canStoreAssign(self, source, target):
        return self.expressions.Cast.canANSIStoreAssign(self._type(source), self._type(target))

    def widerType(self, first, second):
        types = self._type(first), self._type(second)
        found = self._in_both_modes(lambda coercion: coercion.findWiderTypeForTwo(*types))
        return [data_type and data_type.catalogString() for data_type in found]

    def implicitCast(self, source, target):
        return self._implicit_cast(source, self._type(target))

    def implicitCastToFamily(self, source, family):
        return self._implicit_cast(source, getattr(getattr(self.sql.types, f"{FAMILIES[family]}$"), "MODULE$"))

    def _type(self, name):
        return self.sql.types.DataType.fromDDL(name)

    def _column(self, type_name):
        return self.expressions.BoundReference(0, self._type(type_name), False)

    def _set_ansi(self, ansi):
        self.spark.conf.set("spark.sql.ansi.enabled", ansi)

    def _in_both_modes(self, rule):
        answers = []
        for ansi, coercion in zip([True, False], self.coercions):
            self._set_ansi(ansi)
            option = rule(coercion)
            answers.append(option.get() if option.isDefined() else None)
        return answers

    def _implicit_cast(self, source, wanted):
        column = self._column(source)
        found = self._in_both_modes(lambda coercion: coercion.implicitCast(column, wanted))
        return [cast and cast.dataType().catalogString() for cast in found]

    def _cast_is_nullable(self, column, target, mode):
        self._set_ansi(mode != "LEGACY")
        zone = self.spark._jvm.scala.Some("UTC")
        cast = self.expressions.Cast(column, target, zone, self.expressions.EvalMode.withName(mode))
        check = cast.checkInputDataTypes()
        return cast.nullable() if check.isSuccess() else f"!DATATYPE_MISMATCH.{check.errorSubClass()}"

    def _cast_text(self, source, target, text, mode):
        self._set_ansi(mode != "LEGACY")
        cast = f"{'TRY_CAST' if mode == 'TRY' else 'CAST'}(CAST(s AS {source}) AS {target})"
        # TRY_CAST prints decimals as ANSI mode does, with no exponent. It does not catch the errors of its argument.
        printed = f"hex({cast})" if target == "binary" else f"TRY_CAST({cast} AS STRING)"
        query = f"SELECT {printed} FROM VALUES (CAST(X'{text.encode().hex()}' AS STRING)) t(s)"
        try:
            return self.spark._jsparkSession.sql(query).collectAsList().get(0).get(0)
        except PySparkException as error:
            return f"!{error.getCondition() or '_LEGACY'}"
