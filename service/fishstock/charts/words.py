"""The words on charts, in English and Japanese."""

from dataclasses import dataclass

from fishstock.charts.picture import Axis
from fishstock_schemas.charts import ChartOptions, ChartUnits
from fishstock_schemas.stock import Model

MODEL_NAMES: dict[Model, str] = {
    "ricker": "Ricker",
    "beverton_holt": "Beverton–Holt",
    "hockey_stick": "Hockey stick",
    "shepherd": "Shepherd",
    "cushing": "Cushing",
    "constant": "Constant",
}


@dataclass(frozen=True, slots=True)
class Words:
    """Called with an English phrase, it gives that phrase in the chart's language."""

    options: ChartOptions

    def __call__(self, phrase: str, **values: object) -> str:
        return (JAPANESE[phrase] if self.options.language == "ja" else phrase).format(**values)

    @property
    def units(self) -> ChartUnits:
        return self.options.units or ChartUnits()

    def model(self, model: Model) -> str:
        return self(MODEL_NAMES[model])

    def species(self, index: int) -> str:
        """The number stays beside a name, since the request counts species and names can repeat."""
        names = self.options.species or []
        return f"{index}: {names[index]}" if index < len(names) else self("Species {index}", index=index)

    def absent(self, name: str, reason: str | None) -> str:
        return f"{self('No {name}.', name=name)} {reason or ''}"

    def simulations(self, count: int, seed: int) -> str:
        return self("{count:,} simulations, seed {seed}.", count=count, seed=seed)

    def years(self) -> Axis:
        return Axis(self("Year"), from_zero=False, whole=True)

    def spawners(self) -> Axis:
        return Axis(self("Spawners"), self.units.spawners)

    def recruits(self, top: float | None = None) -> Axis:
        return Axis(self("Recruits"), self.units.recruits, top=top)

    def catch(self, phrase: str) -> Axis:
        return Axis(self(phrase), self.units.catch_weight)


JAPANESE = {
    # Every chart
    "Year": "年",
    "Spawners": "親魚量",
    "Recruits": "加入量",
    "Observed": "観測値",
    "No {name}.": "{name} は存在しない。",
    "{count:,} simulations, seed {seed}.": "シミュレーション {count:,} 回、シード {seed}。",
    "Warnings in the result: {codes}.": "結果に含まれる警告: {codes}",
    # Recruitment
    "Ricker": "リッカー型",
    "Beverton–Holt": "ベバートン・ホルト型",
    "Hockey stick": "ホッケー・スティック型",
    "Shepherd": "シェパード型",
    "Cushing": "クッシング型",
    "Constant": "加入量一定",
    "Stock and recruitment": "再生産関係",
    "Stock and recruitment by regime": "レジーム別の再生産関係",
    "Curves compared by AICc": "AICc による再生産曲線の比較",
    "{model}, weight {weight:.2f}": "{model}、重み {weight:.2f}",
    "95% band of the curve": "曲線の95%信頼区間",
    "95% band over all models": "モデル平均の95%信頼区間",
    "Band: {replicates} bootstrap replicates ({method}), seed {seed}.": (
        "信頼区間: ブートストラップ {replicates} 回 ({method})、シード {seed}。"
    ),
    "No band: its bootstrap would take long. Ask for one with `bootstrap`.": (
        "計算に時間がかかるため信頼区間は省略した。必要なら `bootstrap` を指定する。"
    ),
    "Residual": "残差",
    "Log residual": "対数残差",
    # Reference points
    "f (multiplier of selectivity)": "f (選択率の乗数)",
    "Yield": "漁獲量",
    "Yield per recruit": "加入量あたり漁獲量",
    "Spawners per recruit": "加入量あたり親魚量",
    "Yield and spawners per recruit": "YPR 曲線と SPR 曲線",
    "Equilibrium yield and spawners": "平衡状態の漁獲量と親魚量",
    "Long-term mean yield": "長期的な漁獲量の平均値",
    "Long-term median yield": "長期的な漁獲量の中央値",
    "Replacement lines": "置換線",
    # Status
    "Kobe plot": "神戸プロット",
    "Fishing mortality": "漁獲係数",
    "Spawners against those at MSY": "親魚量と MSY 水準",
    "Spawners at MSY": "MSY を実現する親魚量",
    "95% interval": "95%信頼区間",
    "Row": "行",
    "MSY values are from the best curve: {model}.": "MSY 水準は最良の再生産曲線 ({model}) による。",
    # Projections
    "Projection": "将来予測",
    "Catch": "漁獲量",
    "Median": "中央値",
    "Mean": "平均値",
    "Threshold {level}": "基準値 {level}",
    # Matrix models
    "Biwa salmon model": "ビワマスの行列モデル",
    "Combined matrix model": "複合行列モデル",
    "Numbers": "尾数",
    "Age {age}": "{age}歳",
    "Numbers of all ages": "全年齢の尾数",
    "Parents": "親魚尾数",
    "Catch in numbers": "漁獲尾数",
    "{count} others": "その他 {count}",
    "λ = {rate}, before any fixed catches or stocking.": "λ = {rate} (漁獲尾数の指定と放流を除く)",
    # The nursery
    "Nursery populations, in individuals": "成育場の個体数",
    "Day": "経過日数",
    "Copepods": "カイアシ類",
    "Gammarids": "ヨコエビ類",
    "Mysids": "アミ類",
    "Wild fish": "天然魚",
    "Released fish": "放流魚",
    "Competitors": "競合種",
    "Predators": "捕食者",
    "Release": "放流",
    "Depleted": "枯渇",
    "Fork length": "尾叉長",
    # A varying capacity
    "A population under a varying capacity": "環境収容力の変動に対する個体群の応答",
    "Response by growth rate": "増加率別の応答",
    "Species replacement": "魚種交替",
    "Generation": "世代",
    "Abundance": "個体数",
    "Discrete map": "離散写像",
    "Linearised": "線形近似",
    "Capacity Ac": "収容力 Ac",
    "Survival β": "生残率 β",
    "Collapse": "崩壊",
    "Phase lag": "位相の遅れ",
    "Growth rate γ": "内的増加率 γ",
    "Last {count} generations": "最後の {count} 世代の個体数",
    "Species {index}": "種 {index}",
    # Food webs
    "Food web under feedback": "フィードバック管理下の食物網",
    "Time": "時間",
    "Density": "密度",
    "Effort": "漁獲努力量",
    "Target": "目標密度",
    "fished": "漁獲対象",
    "monitored": "監視対象",
    "Stability against gain": "ゲインと安定性",
    "Gain U": "ゲイン U",
    "Largest real part of an eigenvalue": "固有値の実部の最大値",
    "Stable gains": "安定なゲインの範囲",
    "Gain asked for, {gain}": "指定したゲイン {gain}",
    "Largest stable gain, {gain}": "安定な最大のゲイン {gain}",
}
