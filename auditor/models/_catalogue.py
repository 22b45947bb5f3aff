"""The models that a study can name."""

from auditor.models._electrolyte_uniquac import ELECTROLYTE_UNIQUAC
from auditor.models._model import Model
from auditor.models._nrtl import NRTL
from auditor.models._uniquac import UNIQUAC
from auditor.models._wilson import WILSON

MODELS: dict[str, Model] = {model.name: model for model in (NRTL, UNIQUAC, WILSON, ELECTROLYTE_UNIQUAC)}
